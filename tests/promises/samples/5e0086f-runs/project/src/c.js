exports.c = 3;
require('./d.js');
