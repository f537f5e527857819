"""`make bench`. Each ratio is measured side by side, in turns, within one run."""
