"""The TVF of the KNWV class rules for Ronde en Platbodemjachten. Articles are those of the class rules."""
