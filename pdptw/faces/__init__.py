"""What people see: plots, widgets and the command line."""
