"""Growth from aged fish: the three models of Hillary, Day and Haddon."""
