"""The drawings and tables in which a ship is built."""
