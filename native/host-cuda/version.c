// All that differs between two versions of a stand-in, and all that a part of one holds.
__attribute__((visibility("hidden"))) const int MAJOR_VERSION = (int)VERSION;
