"""Running the production server."""
