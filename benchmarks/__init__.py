"""Measurements that the book publishes."""
