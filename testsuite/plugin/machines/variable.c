void take(int *);

void each_variable_has_its_own_instance(int flag) {
    int always, sometimes; // { dg-warning "'sometimes' may never be set" }
    always = 1;
    if (flag) {
        int always; // { dg-warning "'always' may never be set" }
        take(&always);
        sometimes = 2;
    }
    for (int i = 0; i < flag; i++)
        take(&i);
    take(&always);
    take(&sometimes);
}
