"""Plan many days for each size of fleet, since one day answers by luck."""
