"""Formuła PZŻ 2009-2012, the Polish rule for monohull cabin yachts."""
