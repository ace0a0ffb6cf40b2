#![no_main]
edsm_fuzz::target!(indexes);
