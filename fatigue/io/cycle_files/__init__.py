"""Files of counted cycles, written as the cycles close. Each format is read back by `tables`."""
