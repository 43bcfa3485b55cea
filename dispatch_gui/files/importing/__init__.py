"""Other people's tables: a proposal says where the data is, a mapping records that, and a conversion follows it."""
