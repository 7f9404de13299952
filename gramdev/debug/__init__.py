"""What a grammar does and why: warnings, traces, drawings and feature derivations."""
