"""Find the cheapest roster that meets the target, and try it on days that did not choose it."""
