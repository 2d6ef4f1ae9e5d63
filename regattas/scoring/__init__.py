"""Appendix A of the Racing Rules of Sailing 2025-2028, in plain Python and exact arithmetic."""
