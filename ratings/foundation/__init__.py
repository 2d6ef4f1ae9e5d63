"""What every app builds on: frozen rows, refusals, form pages, reading tables and rendering PDFs."""
