"""What is built on solves: results, diagnosis, prices, trials, the trade-off front, audits and comparisons."""
