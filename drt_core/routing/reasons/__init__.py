"""Why a party is unserved or a car idle: records, which `reason_wording.py` turns into words."""
