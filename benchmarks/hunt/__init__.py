"""Problems with independent answers, of kinds that the random study lacks. See benchmarks/README.md."""
