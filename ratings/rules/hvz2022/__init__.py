"""TVF 2022, from annex V of the KNWV class rules for Ronde en Platbodemjachten."""
