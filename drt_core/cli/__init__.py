"""The `drt` command. Each command imports its work late, so that `--help` answers at once."""
