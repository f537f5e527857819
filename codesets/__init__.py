"""The lists that attribute values come from, and the safe ways to change them."""
