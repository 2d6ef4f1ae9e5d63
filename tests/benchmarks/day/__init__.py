"""The parts of the benchmark `regatta_day`."""
