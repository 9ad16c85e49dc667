"""The compiled inner loops. They trust their input: call them through `pdptw.search`."""
