"""Failures and repairs over time: laws, fitting, reliability and missions."""
