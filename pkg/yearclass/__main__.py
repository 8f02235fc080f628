"""`python -m yearclass` is the command line."""

from yearclass.cli.main import main

if __name__ == "__main__":
    main()
