"""What astl costs in time and memory."""
