mod cases;
mod differential;
mod output;
mod random;
