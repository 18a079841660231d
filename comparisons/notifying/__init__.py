"""Telling people: notices on the site, reminders, and the mail that carries them."""
