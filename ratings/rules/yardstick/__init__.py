"""The measurement for the Hungarian Dinamikus Yardstick. Its authority assigns the YS number; no formula does."""
