//! What the search for a cited work found.
