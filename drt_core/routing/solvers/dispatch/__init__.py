"""The dispatcher: it answers bookings one by one as the day runs, with `hybrid`'s moves."""
