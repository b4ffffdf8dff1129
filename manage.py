#!/usr/bin/env python3
"""The `zeroline` command in a checkout, with Django's own commands beside it."""

from config.cli import main

if __name__ == "__main__":
    main()
