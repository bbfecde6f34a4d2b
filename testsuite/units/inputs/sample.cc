struct Guard { Guard(); ~Guard(); };
namespace space {
void risky(int n) { if (n) throw n; }
}
int use(int n) {
    try {
        Guard guard;
        space::risky(n);
    } catch (int code) {
        return code;
    }
    return 0;
}
