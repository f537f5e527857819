"""OTC derivative products, and the records that identify them."""
