// Stores what the vertex stage looked up.
RELAYED flat in vec4 relayed;
layout(location = 0) out RESULT result;

void main()
{
    result = AS_RESULT(relayed);
}
