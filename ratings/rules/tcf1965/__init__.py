"""The time correction factor of the 1965 class rules for round- and flat-bottomed yachts."""
