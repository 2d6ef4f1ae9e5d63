"""Sailwave's .blw files. The format has no specification; this follows what real files hold."""
