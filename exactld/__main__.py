"""`python -m exactld`."""

from exactld.cli import run

if __name__ == "__main__":
    run()
