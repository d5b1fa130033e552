"""The roster for other programs. It goes to the staff, so it holds no wages."""
