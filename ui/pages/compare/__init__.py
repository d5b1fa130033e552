"""The Compare page: a manager's questions, and their answers as tables and charts."""
