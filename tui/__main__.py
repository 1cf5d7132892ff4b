"""`python tui [ARGUMENTS]` starts the app from a checkout, on any system, and installs it first if need be."""

import sys

import bootstrap

bootstrap.install()
bootstrap.run("-P", "-m", "aavartham", *sys.argv[1:])
