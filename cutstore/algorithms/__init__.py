"""One algorithm a file: arrays in, arrays out. They trust their input to be checked."""
