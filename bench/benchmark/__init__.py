"""The parts of the benchmark. `bench/run` is the command."""
