exports.b = 2;
// tidy
