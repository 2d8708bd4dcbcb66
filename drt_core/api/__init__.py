"""What Python, the commands and the dashboard all call, with every default.

`drt_core` offers these names. Each module imports its work late, so that a start is quick.
"""
