#![no_main]

jopan_fuzz::target!(jopan_fuzz::embedded::metafile, jopan_fuzz::mutation::metafile);
