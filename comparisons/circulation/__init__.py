"""The standards' travels: schedules, whereabouts, timelines and calendars. Nothing here writes."""
