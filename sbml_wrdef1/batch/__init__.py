"""Scanning many files into one table. docs/scan.md describes it."""
