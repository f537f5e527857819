"""Files of rows, as people and programs save them: the one place that reads and writes them."""
