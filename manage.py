#!/usr/bin/env python
from upi_site.cli import main

if __name__ == "__main__":
    main()
