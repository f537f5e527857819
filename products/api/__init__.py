"""The REST API, in the routes and envelope of the DSB's own."""
