#![no_main]
edsm_fuzz::target!(c_calls);
