"""What a run may spend: calls, time, memory and depth."""
