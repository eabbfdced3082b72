"""The samplers, one module per chapter. Import them from ``variates.generators``."""
