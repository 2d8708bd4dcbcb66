"""How places reach the streets: kerbs, hubs, entrances and what lies in the way."""
