//! Programs written against the releases, in one binary. Add a module for a new release, and change
//! none.

#[path = "../release_api.rs"]
mod api_0197907;
mod api_380ecd1;
