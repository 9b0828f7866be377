"""The version of the program, and of the contract that plugins are written against."""

VERSION = "0.1.0"
CONTRACT = 1
