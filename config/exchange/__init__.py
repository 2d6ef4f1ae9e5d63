"""Data in and out: imports, exports, backups and a person's own data. It spans all the apps."""
