module example {
    requires dev.signmill.crypto;
}
