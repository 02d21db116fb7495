"""Ball arithmetic for any equations: functions, linear systems, zeros and eigenvalues."""
