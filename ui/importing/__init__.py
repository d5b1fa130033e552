"""The preview that every forecast and history passes through on its way in."""
