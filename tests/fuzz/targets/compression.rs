#![no_main]
edsm_fuzz::target!(compression);
