"""Curves with limited supplies, beside one maximum flow for each scenario."""
