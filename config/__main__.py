"""`python -m config` is the `zeroline` command, for systems where pip's scripts are not on the PATH."""

from config.cli import main

if __name__ == "__main__":
    main()
