// { dg-rules "inputs/statements.ast" }
// clang-format off
struct Box {
    explicit Box(int n);
    virtual ~Box();
    virtual int get(int n);
    operator bool() const;
    int size;
};
struct Label { int text; };
struct Parcel : Box, Label {};
Box make(int n);

Box::Box(int n) : size(n) {}
// out: (= (-> this size) n)

int use(Box &box, Parcel *parcel, int *cell) {
    Box own(1);
    // out: (declaration (direct_declarator own) (function_call Box (address_of own) 1))
    Box made = make(2);
    // out: (declaration (direct_declarator made) (function_call make 2))
    Box *heap = new Box(3);
    // out64: (declaration (direct_declarator heap) (new (function_call operator new 16) (function_call Box (computed_value) 3)))
    // out32: (declaration (direct_declarator heap) (new (function_call operator new 8) (function_call Box (computed_value) 3)))
    Label *label = parcel;
    // out: (declaration (direct_declarator label) (class_conversion parcel))
    delete cell;
    // out: (delete cell (function_call operator delete cell 4))
    delete heap;
    // out: (delete heap (function_call ~Box heap))
    if (box) throw;
    // out: (if (function_call operator bool box) (expression_statement (throw (function_call __cxa_rethrow))))
    return box.get(label->text);
    // out: (return (function_call get box (-> label text)))
}

Box::~Box() { if (size) return; size = 1; }
// out: (if (-> this size) (return))
// out: (= (-> this size) 1)
// out: (function_call ~Box this)

Box *next();
void drain() {
    while (Box *box = next()) delete box;
    // out: (while 1 (compound_statement (declaration (direct_declarator box) (function_call next)) (if (! box) (break)) (expression_statement (delete box (function_call ~Box box)))))
    delete next();
    // out: (delete (function_call next) (function_call ~Box (save_expr)))
}
