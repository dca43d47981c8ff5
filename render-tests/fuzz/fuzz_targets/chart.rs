#![no_main]

jopan_fuzz::target!(jopan_fuzz::embedded::chart, jopan_fuzz::mutation::xml);
