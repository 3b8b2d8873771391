mod context;
mod values;
