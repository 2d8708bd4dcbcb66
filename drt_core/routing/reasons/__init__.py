"""Why a party is unserved or a car idle: records first, which `wording.py` turns into words."""
